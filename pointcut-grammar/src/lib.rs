//! Parser and syntax tree for pointcut expressions.
