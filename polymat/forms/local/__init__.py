"""Forms over F[z]_f and F[z, 1/f], and the structure of a matrix at one factor."""
