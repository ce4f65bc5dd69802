"""The forms, editors and views that pages are made of."""
