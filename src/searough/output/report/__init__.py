"""The design-basis report: one content model, written as HTML, Word or Excel."""
