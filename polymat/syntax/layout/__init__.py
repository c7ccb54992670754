"""Split the text of a whole matrix into the texts of its entries."""

from polymat.syntax.layout.document import Layout, split_matrix

__all__ = ["Layout", "split_matrix"]
