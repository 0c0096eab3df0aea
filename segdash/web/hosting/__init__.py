"""What makes the dashboard fit for the open web: sign-in, limits, headers, logs and job runners."""
