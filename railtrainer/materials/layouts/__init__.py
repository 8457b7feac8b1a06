"""Users' own layouts for the NX panel."""
