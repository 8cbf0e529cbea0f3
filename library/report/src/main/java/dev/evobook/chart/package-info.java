/**
 * Charts and animations, and their export.
 *
 * <p>It may use the core and the packages below it.
 */
package dev.evobook.chart;
