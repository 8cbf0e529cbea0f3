package dev.evobook.hook;

import dev.evobook.internal.Facade;
import dev.evobook.internal.Facades;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.NamedList;
import dev.evobook.internal.support.Text;

/**
 * Hooks that run in the order in which they were added.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.beforeStepHook().add("announce", s -> System.out.println(s));
 * snes.beforeStepHook().remove("announce");
 * }</pre>
 */
public sealed class HookList<T> extends Facade<NamedList<Hook<T>>> permits ReportingHookList {
  /** An empty list. */
  public HookList() {
    super(new NamedList<>());
  }

  /** Appends a hook. */
  public void add(Hook<T> hook) {
    Facades.open(this).add(null, hook);
  }

  /** Appends a hook, or replaces the one of that name, so that a cell can be run again. */
  public void add(String name, Hook<T> hook) {
    Facades.open(this).add(Checks.present("A hook's name", name), hook);
  }

  /** Removes a hook, and says whether it was there. */
  public boolean remove(Hook<T> hook) {
    return Facades.open(this).removeItem(hook);
  }

  /** Removes the hook of that name, and says whether it was there. */
  public boolean remove(String name) {
    return Facades.open(this).removeNamed(name);
  }

  /** Removes all hooks. */
  public void clear() {
    Facades.open(this).clear();
  }

  /** The number of hooks. */
  public int size() {
    return Facades.open(this).items().size();
  }

  @Override
  public String toString() {
    return Text.count(size(), "hook");
  }
}
