package rapnet.app.train;

/** The validation score of a solver that a user already has. */
public record Baseline(String name, Score score) {}
