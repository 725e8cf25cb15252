"""The consultant's logo, text, photos and templates."""
