"""What the dashboard stores, and the solves that it runs in worker processes."""
