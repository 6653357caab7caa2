"""The colours of every picture, after Okabe and Ito's, which are safe for colour blindness."""

INK, PAPER = "#222222", "#ffffff"
STEEL, GREY, FAINT, GRID = "#47525c", "#6b6b6b", "#a8a8a8", "#e6e6e6"
TENSION, COMPRESSION, REACTION = "#0072b2", "#d55e00", "#007a59"
ACCENT, TIE = "#b5508a", "#8c6bb1"  # for a mechanism and notes at nodes; for an equation
SLACK, YIELDED = "#cc79a7", "#f0d442"
