"""What surrounds every page. `state` is the one owner of what the user has chosen."""
