"""The way back from the stage: a gesture or a choice becomes new settings."""
