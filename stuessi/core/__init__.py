"""The one idea: funicular polygons, three-term systems and iteration; and the errors."""
