package dev.evobook.search.auto;

/** A searcher that can take turns. The constants' names are part of the file format. */
enum Member {
  LOCAL("SQP"),
  AXES("axis search"),
  CMA("CMA-ES"),
  DE("DE"),
  BAYESIAN("Bayesian"),
  ANNEALING("annealing"),
  NSGA2("NSGA-II"),
  NSGA3("NSGA-III");

  final String label;

  Member(String label) {
    this.label = label;
  }
}
