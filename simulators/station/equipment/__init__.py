"""The card, the PC, and whoever takes the decisions: its routines, or the station master.

Start at `wiring`, which joins the parts for one scenario.
"""
