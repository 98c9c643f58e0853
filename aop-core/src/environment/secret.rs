//! Decides what an error message may not show. In doubt, it hides.

use super::key;

/// Marks a secret wherever it occurs in a name.
const FRAGMENTS: &[&str] = &[
    "password",
    "passwd",
    "passphrase",
    "passcode",
    "pwd",
    "secret",
    "token",
    "credential",
    "authorization",
    "bearer",
    "private",
    "cookie",
    "signature",
    "connectionstring",
    "webhook",
];

/// Marks a secret at the end of a word: `api-key` and `apikey`, but not `keyboard`.
const ENDINGS: &[&str] = &["key", "keys", "pass", "pw", "pin", "auth", "salt", "dsn", "jwt", "sig"];

/// Whether a key, or any group that it is in, is named like a secret.
pub(super) fn is_secret_key(name: &str) -> bool {
    let words = key::snake_case(name);
    let joined = words.replace('_', "");
    FRAGMENTS.iter().any(|fragment| joined.contains(fragment))
        || words.split('_').any(|word| {
            let word = word.trim_end_matches(char::is_numeric);
            ENDINGS.iter().any(|ending| word.ends_with(ending))
        })
}

/// Whether a value holds a secret whatever its key: `user:password@host`, `?token=…`, a PEM block.
pub(super) fn holds_secret(value: &str) -> bool {
    let has_user_info = value.rsplit_once('@').is_some_and(|(user, _)| user.contains([':', '/']));
    let has_parameter =
        value.rsplit_once(['=', ':']).is_some_and(|(names, _)| is_secret_key(names));
    has_user_info || has_parameter || value.contains("-----BEGIN") || value.starts_with("Bearer ")
}
