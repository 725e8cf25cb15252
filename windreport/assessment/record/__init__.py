"""From cleaned sensors, or published figures, to one record of the wind; and the reference's."""
