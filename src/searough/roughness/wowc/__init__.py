"""The wind-over-waves coupling model of Caulliez, Makin & Kudryavtsev (2008)."""
