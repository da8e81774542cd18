"""How uncertain nuclear data spread into the layers and the heat."""
