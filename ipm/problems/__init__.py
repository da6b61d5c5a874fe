"""Problems: as the user wrote them, in the standard form, and the checks and units that go with their data."""
