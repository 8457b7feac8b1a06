"""What is set, and on what terms. Start at `terms.Terms`, which applies them to one student."""
