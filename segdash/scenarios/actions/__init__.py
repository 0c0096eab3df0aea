"""What can be done to schools: one set of actions, for the School page and for Plans."""
