/**
 * Hooks, and the lists that hold them.
 *
 * <p>It may use the support layer alone.
 */
package dev.evobook.hook;
