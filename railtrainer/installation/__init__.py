"""The page on which the installation's owner manages its instructors, people and backups."""
