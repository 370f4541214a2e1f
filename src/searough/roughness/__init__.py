"""Roughness backends: sea states in, z0 out."""
