"""Return values for every cell of a gridded hindcast."""
