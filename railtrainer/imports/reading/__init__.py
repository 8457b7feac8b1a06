"""What every kind of file needs: its encoding, its sheets, and the table in them."""
