/**
 * Named variables: their kinds, ranges and units.
 *
 * <p>It may use the support layer alone.
 */
package dev.evobook.variable;
