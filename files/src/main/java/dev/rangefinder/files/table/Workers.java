package dev.rangefinder.files.table;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** Whatever reads the pieces of a table while it is opened: this thread, or a cluster. */
public interface Workers {
  /** Returns the result of a task for each input, in their order. The inputs are serializable. */
  <I, O extends Serializable> List<O> map(List<I> inputs, Task<I, O> task);

  /** The size of the pieces into which a text file is cut, where it can be. */
  long bytesInPiece();

  /** Work that can be sent to another machine. */
  interface Task<I, O> extends Function<I, O>, Serializable {}
}
