package dev.evobook.internal.search;

import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.history.Tensor;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;

/** Puts what an algorithm says of its distribution into users' units. */
final class UserStatus {
  private UserStatus() {}

  /** The spread of a log variable is that at the center. */
  static void convert(StatusEntries status, Domain domain) {
    if (domain.user() == domain || !(status.values().get("center") instanceof Tensor center)) {
      return;
    }
    Matrix point = center.values();
    Matrix slopes = domain.slopes(point).toHost();
    status.vector("center", domain.toUser(point));
    if (status.values().get("stdev") instanceof Tensor stdev) {
      status.vector("stdev", domain.spread(stdev.values()).mul(slopes));
    }
    if (status.values().get("covariance") instanceof Tensor covariance) {
      int length = slopes.cols();
      status.array(
          "covariance",
          Tensor.lazy(
              () ->
                  domain
                      .spread(domain.spread(covariance.values()).transpose())
                      .mul(slopes)
                      .mul(slopes.transpose()),
              length,
              length));
    }
  }
}
