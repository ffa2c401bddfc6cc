// The kernel's memory. AssemblyScript reads this file too, so it holds nothing but enums.

export const enum Size {
  /** The most input that the kernel sees at once: a piece, and what was left of the one before. */
  Input = 0x50000,
  /** Zeros after the input, so that a scan stops there and a wide load stays harmless. */
  Padding = 80,
  Route = 0x8000,
  Events = 0x1f000,
  /** An item that is nested deeper is left to the tokenizer, as is one with more keys open. */
  Levels = 250,
  Keys = 1024,
  LeadIns = 0x18000,
  /** The most members that a filter and a row read together, and the bytes that each takes. */
  Slots = 256,
  Slot = 16,
  /** Nothing further is printed once the lines are this long. They have room for this, and for four times the input. */
  Printed = 0xe0000,
  /** Enough for a piece of a long match and the next piece of input. */
  LentBuffer = 0x180000,
  /** No further value is taped once the tape and its pools hold this much. Each has room for this, and for one more value. */
  Taped = 0xf0000,
  /**
   * A run of items ends once they hold this much. Its values are all alive at once, and the more of them outlive each
   * collection, the larger V8 makes its young generation: by 50 MB on Node 26, were a run a whole piece.
   */
  Run = 0x2000,
  Shapes = 0x100000,
  /** A shape takes a whole number of these, and is named on the tape by the number of its first. */
  ShapeUnit = 64,
  ShapeTable = 0x20000,
  Sightings = 0x10000,
  Pages = 0x106,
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
  /** Each byte at its own offset. V8 loads a vector of one byte faster than it builds one. */
  AllBytes = 0x700,
  /** By byte, in 16 bits: 1 for an opening bracket, -1 for a closing one, and very large for the zero after the input. */
  DepthChanges = 0x800,
  /** By byte: the letter of its short escape, or 0. */
  EscapeLetters = 0xa00,
  /** By byte: 1 for white space. */
  WhiteSpace = 0xb00,
  /** As doubles, from 10^0 to 10^`Digits.ExactExponent`. */
  PowersOfTen = 0xc00,
  /** As words, from 10^0 to 10^8. */
  SmallPowers = 0xcc0,
  /** Two zero words, as the link of an object whose members are loose. */
  NoGuesses = 0xd00,
  Transitions = 0x1000,
  JsonTransitions = 0x2000,
  Frames = 0x3000,
  KeyHashes = 0x6000,
  Slots = 0x7000,
  Route = 0x8000,
  Events = 0x10000,
  /** A few zeros come before it, for the check of UTF-8 to look back at. */
  Input = 0x30040,
  /** The first 64 bits of each power of ten, from minus `Digits.WidestExponent` on. */
  WidePowers = 0x81000,
  SlotOrder = 0x82000,
  /** By depth, the cell of each picked member that holds others. */
  Holders = 0x83000,
  /** Shapes by hash, and the hashes of those that have been seen once. */
  ShapeTable = 0x90000,
  Sightings = 0xb0000,
  /** For trusted input: 64 bits for each block of 64 bytes, from which `Marks` is made. */
  MarkMasks = 0xf1000,
  /** What the kernel remembers from run to run. It holds nodes, so it must be cleared when the route changes. */
  LeadIns = 0x100000,
  /** For trusted input: the address of each bracket and colon outside strings. A zero word comes before it. */
  Marks = 0x198000,
  /** One reader at a time may keep its buffer here, which spares it the copy to `Input`. Zeros come before it too. */
  LentBuffer = 0x2e0040,
  /** What the kernel remembers of objects' keys. It holds no nodes, so it serves every route and every reader. */
  Shapes = 0x470000,
  /** The instructions, and their pools: numbers of 64 bits, ASCII, and UTF-16. */
  Tape = 0x570000,
  Numbers = 0x7f0000,
  Narrow = 0xa70000,
  Wide = 0xbd0000,
  /** For text that is needed only until the kernel's next step. It has room for twice the input. */
  Scratch = 0xd70000,
  /** The matches that the kernel has printed, a line each. */
  Lines = 0xe20000,
}

/** Words at the start of memory. Three come before these, for the results of `skip` and `countText`. */
export const enum Register {
  // Given.
  Mode = 3,
  State,
  Node,
  /** In an array, the index of the last element taken. It is given back too. */
  Index,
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
  Integers,
  /** How matches are printed: flags of `Print`, and the quote of the output. */
  Print,
  PrintedQuote,
  // Given back, with `State` and `Index`, as they were after the last whole item.
  LastToken,
  LastStart,
  Containers,
  EventsEnd,
  TapeEnd,
  NarrowEnd,
  WideEnd,
  LinesEnd,
  LineCount,
  FormulaCount,
  /** The sightings up to this number are of rows in whole items. */
  Sightings,
  /** As `SlotWord.Sighting`, for a row that is made of an array. */
  ArraySighting,
  /** 1 if the run has ended at `Size.Run`, with no doubt about what follows. */
  HasStoppedEarly,
  /** How far the kernel looked. */
  Reach,
  /** In a document, where to read on from once there is more of it; or 0 if the kernel has given up. */
  PausedAt,
  /** In a document, how many bytes the tape and its pools hold. */
  TapedSize,
  /** 1 from the time that a shape could not be added until all are forgotten. */
  LacksShapeRoom,
  Count,
}

export const enum Mode {
  Json = 1,
  /** In place of events, give the start and the end of each run of items that are compact JSON. */
  FindsCompactRuns = 2,
  /** A key that may be a duplicate makes the kernel stop. */
  TracksKeys = 4,
  /** The items are the elements of an array. With neither this nor `Records`, they are members. */
  Elements = 8,
  Records = 16,
  /** With `Records`: each has a line to itself, and its line break is taken with it. */
  Lines = 32,
  /** With `TracksKeys`: so does a key that may be `__proto__` or `prototype`. */
  GuardsPrototype = 64,
  /** No route is followed. Each item goes on the tape, a member as its key and its value. */
  Tapes = 128,
  /** With `Tapes`: the run ends after one item. */
  OneItem = 256,
}

export const enum Print {
  /** The output is JSON, and not Struple. */
  Json = 1,
  /** The layout is compact, so the kernel may print objects and arrays. */
  Containers = 2,
  /** A string that is a whole match, or a whole cell, is printed as it reads. */
  RawStrings = 4,
  /** Some escapes must stay as they are, so the kernel prints only what it can copy. */
  KeepsEscapes = 8,
  /** Count each match, and print nothing. */
  CountOnly = 16,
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
  /** For a node that enters objects: a table of the flags of `Ending`, by byte. */
  Endings,
  /** For a node that `FillsSlot`. */
  Slot,
  Count,
}

export const enum Ending {
  /** The byte can be the last of one of the node's names, in some spelling. */
  EndsName = 1,
  IsQuote = 2,
}

/**
 * A node with the flag `Gathers` has these words instead. Its value is read once to fill slots. They either make a row, or
 * decide a filter, which gives the node for a second reading.
 */
export const enum GatherWord {
  Flags,
  /** The node for the first reading, which fills the slots. */
  Reads,
  /** A target: minus the address of a test, or else the node for the second reading, where 0 needs none. */
  First,
  /** The node for the second reading if the bytes cannot decide a test, or the kernel cannot make the row. */
  Undecided,
  /** 0 for a filter. */
  Row,
  Count,
}

export const enum SlotWord {
  /** Two words: the number of the last reading that filled it. */
  Reading,
  Start = 2,
  /** 0, or its number among what the rows of this run have shown. */
  Sighting,
}

/** A text takes two words: its address and its length. */
export const enum RowWord {
  Kind,
  Cells,
  CellsEnd,
  /** If it is not 0, the row is taped and reported with this node. Otherwise it is printed. */
  Node,
  /** The text for a member that is missing. With address 0, the kernel cannot make such a row. */
  Missing,
  After = 6,
  /** For `Fields`. */
  Delimiter = 8,
  GuardsFormulas,
  Count,
}

export const enum RowKind {
  /** A text and a value for each cell. On the tape, the values and `Op.Row`. */
  Values,
  /** The same, with each value as a field of CSV. */
  Fields,
  /** An object of the members that are there. The cells are by slot. */
  Picked,
}

export const enum CellWord {
  /** For `Picked`, it is -1 if only members inside this one are picked. */
  Slot,
  Before,
  /** For `Picked`: how many picked members hold this one. */
  Depth = 3,
  Count,
}

/** A test compares the value in a slot with a literal, and goes on to one of two targets. */
export const enum TestWord {
  /** A number takes two words, as a float of 64 bits. A string has its address and length; a keyword, its first letter. */
  Literal,
  Length,
  Kind,
  Slot,
  /** The flags of `Order` for which the test passes. */
  Accepts,
  /** For a `Pattern`: flags of `Anchor`. */
  Anchors,
  IfPasses,
  IfFails,
  Count,
}

export const enum LiteralKind {
  /** Any value that is there counts as equal. */
  Any,
  Number,
  String,
  Keyword,
  /** A string counts as equal if it holds the literal where the anchors say. */
  Pattern,
}

export const enum Anchor {
  Start = 1,
  End = 2,
  /** The rest of the pattern is `.*`, which takes no line break. */
  OneLine = 4,
}

export const enum Order {
  Undecided = 0,
  Less = 1,
  Equal = 2,
  Greater = 4,
  /** The value is missing, or of another type. */
  Unrelated = 8,
}

export const enum NameWord {
  Length,
  Text,
  Node,
  Step,
  /**
   * For one comparison with the 16 bytes that end at a colon: `\"name":`, at the end of four words. From the lane
   * `JsonStart` on, the equal lanes must be `JsonLanes`: all but the backslash, which would escape the quote.
   */
  JsonStart,
  JsonLanes,
  JsonText,
  Count = 10,
}

export const enum NodeFlag {
  EntersObjects = 1,
  EntersArrays = 2,
  /** A value here gives an event, and is validated even in trusted input. */
  Reports = 4,
  /** It goes on the tape. */
  Builds = 8,
  /** A value inside it gives no event of its own, and only sets `HoldsMore`. */
  Encloses = 16,
  /** Where it can, the kernel prints the value and gives no event. */
  Prints = 32,
  Gathers = 64,
  FillsSlot = 128,
  /** Something can match at any depth below, as with `..name`, so trust would save nothing. */
  SkipsNothing = 256,
  /** A value here is a match, and it or its row is on the tape. */
  IsBuiltMatch = 512,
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
  /** 1 if the node `IsBuiltMatch`, and the value holds no more. */
  IsBuiltMatch,
  /** 1 if the value is spelled as compact JSON is written, and so can be copied. */
  IsCompactJson,
  /** The end of the printed lines that come before the value. */
  LinesEnd,
  Levels,
  Count,
}

/**
 * The instructions of the tape. Each is a word, with its operand above its low `OpBits`. They work on a stack of values: a
 * scalar is pushed, and a container replaces its items. So a document can be taped and built a window at a time.
 */
export const enum Op {
  /** The operand is the length of its text, which comes next in the narrow pool; or in the wide one. */
  NarrowString,
  WideString,
  /** It is the next word. */
  Integer,
  /** The operand is a `Literal`. */
  Literal,
  /** It comes next in the pool of numbers. */
  Number,
  BigInt,
  /** The operand is its shape. */
  Object,
  /** The same, and the next word is the number of loose members that follow those of the shape. */
  LooseObject,
  /** An object whose keys are the names of the columns. */
  Row,
  /** The operand is the number of its elements. */
  Array,
  /** The same, but they come next in the pool of numbers. Those of `Integers` are all small. */
  Numbers,
  Integers,
  /** As `NarrowString`, for text that is still to be decoded. */
  Binary,
  SpelledInteger,
  /** The same, but it pushes nothing. The next word is the place of the float in the pool, as an index of doubles. */
  SpelledFloat,
}

export const enum TapeWord {
  OpBits = 4,
}

export const enum Literal {
  Null,
  False,
  True,
}

/** The option `integers`. */
export const enum Integers {
  Auto,
  Number,
  BigInt,
}

export const enum Digits {
  /** So many are exact in a double, and in 64 bits. */
  Safe = 15,
  Exact = 19,
  /** The largest power of ten that a double holds exactly, and the largest that the kernel multiplies by. */
  ExactExponent = 22,
  WidestExponent = 64,
}

export const enum ShapeWord {
  /** Two links, each of two guesses: at the next shape of the object, and at the first of an object inside the value. */
  Next,
  FirstInside = 2,
  /** Of its lead-in. */
  Length = 4,
  StateAfter,
  KeyHash,
  /** Where the key's token starts and ends in the lead-in. */
  KeyStart,
  KeyEnd,
  Parent,
  KeyCount,
  /** Of all its lead-ins. */
  Hash,
  Text,
}
