"""Parts that pages share. `state` is the one owner of what the user has chosen."""
