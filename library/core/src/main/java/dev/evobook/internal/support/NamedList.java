package dev.evobook.internal.support;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Named things in order; it may be changed while it is being run. */
public final class NamedList<H> {
  private volatile List<Link<H>> links = List.of();
  private volatile List<H> items = List.of();

  private record Link<H>(@Nullable String name, H item) {}

  /** Appends the item, or puts it in the place of the one of that name. */
  public synchronized void add(@Nullable String name, H item) {
    List<Link<H>> changed = new ArrayList<>(links);
    int place = name == null ? -1 : changed.stream().map(Link::name).toList().indexOf(name);
    Link<H> link = new Link<>(name, Checks.present("A hook", item));
    if (place < 0) {
      changed.add(link);
    } else {
      changed.set(place, link);
    }
    replace(changed);
  }

  public synchronized boolean removeItem(Object item) {
    return replace(links.stream().filter(link -> !link.item().equals(item)).toList());
  }

  public synchronized boolean removeNamed(String name) {
    return replace(links.stream().filter(link -> !name.equals(link.name())).toList());
  }

  public synchronized void clear() {
    replace(List.of());
  }

  public synchronized void copyFrom(NamedList<H> other) {
    replace(other.links);
  }

  public List<H> items() {
    return items;
  }

  private boolean replace(List<Link<H>> changed) {
    boolean resized = changed.size() != links.size();
    links = changed;
    items = changed.stream().map(Link::item).toList();
    return resized;
  }
}
