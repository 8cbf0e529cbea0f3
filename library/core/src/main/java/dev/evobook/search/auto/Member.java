package dev.evobook.search.auto;

/** A searcher that can take turns. The constants' names are part of the file format. */
enum Member {
  LOCAL("local search", 1),
  CMA("CMA-ES", 4),
  DE("DE", 3),
  BAYESIAN("Bayesian", 1),
  ANNEALING("annealing", 1),
  NSGA2("NSGA-II", 1),
  NSGA3("NSGA-III", 1);

  final String label;

  /** Its claim on the budget beside the others. */
  final double weight;

  Member(String label, double weight) {
    this.label = label;
    this.weight = weight;
  }
}
