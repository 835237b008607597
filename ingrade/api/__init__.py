"""What every route of the API shares. The routes themselves are in each app's `api` module."""
