"""One step of any method: the iterate, the linear equations of its direction, and the rules for its length."""
