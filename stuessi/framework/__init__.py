"""Plane bars and beams in exact geometry."""
