"""What generated translators work on."""
