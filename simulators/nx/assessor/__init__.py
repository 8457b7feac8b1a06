"""The watches that raise dangers. `control_watch` shows them what each control did in the field."""
