"""What the dashboard stores: scenarios, their versions, and the queue and results of their runs."""
