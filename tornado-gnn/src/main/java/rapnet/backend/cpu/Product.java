package rapnet.backend.cpu;

/** {@code base + sign A x}. */
record Product(Numbers base, int sign, Slices a, Numbers x) {}
