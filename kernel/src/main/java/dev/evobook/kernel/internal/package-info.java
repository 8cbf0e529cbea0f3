/**
 * Reflection, the list of the library's classes, and the report for the doctor.
 *
 * <p>It may use the core and the report module.
 */
package dev.evobook.kernel.internal;
