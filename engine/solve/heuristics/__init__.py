"""Ways to find and improve plans. None of them proves anything."""
