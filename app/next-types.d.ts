// Declares CSS modules, so that a clone passes the type check before its first build.
/// <reference types="next" />
