"""Campaigns: many trials, their findings, and the folder that keeps them."""
