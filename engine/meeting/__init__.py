"""What a meeting takes from the workspace: its options, and the briefing on each."""
