"""Users' own locking tables: importing, editing, proving and drilling on them."""
