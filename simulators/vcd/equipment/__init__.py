"""The vigilance unit, and the cab around it. Start at `unit`; `locomotive` joins the parts."""
