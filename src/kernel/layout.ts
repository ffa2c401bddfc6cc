// The kernel's memory. AssemblyScript reads this file too, so it holds nothing but enums.

export const enum Size {
  /** The most input that the kernel sees at once: a piece, and what was left of the one before. */
  Input = 0x20000,
  /** Zeros after the input, so that a scan stops there and a wide load stays harmless. */
  Padding = 80,
  Route = 0x8000,
  Events = 0x1f000,
  /** An item that is nested deeper is left to the tokenizer, as is one with more keys open, or a longer escaped key. */
  Levels = 250,
  Keys = 1024,
  EscapedKey = 1000,
  LeadIns = 0x18000,
  Pages = 12,
}

export const enum Address {
  /** Tables by byte, from the grammar. */
  FirstTokens = 0x100,
  Classes = 0x200,
  Base64Values = 0x300,
  HexValues = 0x400,
  EscapeValues = 0x500,
  /** By state: 1 if a key has just been taken. */
  FollowsKey = 0x600,
  /** A backslash, and then the last control character. V8 loads a vector of either faster than it builds one. */
  StringStops = 0x700,
  Transitions = 0x1000,
  JsonTransitions = 0x2000,
  Frames = 0x3000,
  KeyHashes = 0x6000,
  DecodedKey = 0x7000,
  Route = 0x8000,
  Events = 0x10000,
  /** A few zeros come before it, for the check of UTF-8 to look back at. */
  Input = 0x30040,
  /** The text of the values to build, with a comma after each. */
  Batch = 0x51000,
  /** What the kernel remembers from run to run. It holds nodes, so it must be cleared when the route changes. */
  LeadIns = 0xa0000,
}

/** Words at the start of memory. The first three are the results of `skip` and `tally`. */
export const enum Register {
  // Given.
  Mode = 3,
  State,
  Node,
  /** In an array, the index of the last element taken. It is given back too. */
  Index,
  End,
  /** Where the input stops being UTF-8. */
  ValidEnd,
  MaxLevels,
  MaxItemLength,
  MaxDigits,
  MaxKeys,
  MaxContainers,
  ObjectStartState,
  ArrayStartState,
  ClosedState,
  // Given back, with `State` and `Index`, as they were after the last whole item.
  LastToken,
  LastStart,
  Containers,
  EventsEnd,
  BatchEnd,
  /** How far the kernel looked. */
  Reach,
  Count,
}

export const enum Mode {
  Json = 1,
  /** A container in which nothing can match is passed by its brackets alone. */
  Trusted = 2,
  /** A key that may be a duplicate makes the kernel stop. */
  TracksKeys = 4,
  /** The items are the elements of an array. With neither this nor `Records`, they are members. */
  Elements = 8,
  Records = 16,
  /** With `Records`: each has a line to itself, and its line break is taken with it. */
  Lines = 32,
}

/** The words of a node of a route. A node is named by its address, and 0 means that nothing can match. */
export const enum NodeWord {
  Flags,
  /** The node at any other key, and at any later index. */
  OtherKey,
  LaterIndex,
  /** Where its list of names starts and ends. */
  Names,
  NamesEnd,
  /** Where the nodes for its first few indices start, and how many there are. */
  Indices,
  IndexCount,
  Count,
}

export const enum NameWord {
  Length,
  Text,
  Node,
  Step,
  Count,
}

export const enum NodeFlag {
  EntersObjects = 1,
  EntersArrays = 2,
  /** A value here gives an event, and is validated even in trusted input. */
  Reports = 4,
  /** Its text is copied to the batch. */
  Builds = 8,
  /** A value inside it gives no event of its own, and only sets `HoldsMore`. */
  Encloses = 16,
}

/**
 * An event is these words, and then a step for each level that leads to the value. A step is an index; or `-1 - n` for
 * the route's nth name; or for any other key, minus the address where it starts.
 */
export const enum EventWord {
  Node,
  Start,
  End,
  HoldsMore,
  /** 1 if the value is spelled as compact JSON is written, and so can be copied. */
  IsCompactJson,
  Levels,
  Count,
}
