//! The line that closes a sitting's journal, and the keys that sign it.

use std::fmt;

use data_encoding::HEXLOWER;
use ring::digest::{Context, SHA256};
use ring::signature::{ED25519, Ed25519KeyPair, KeyPair, UnparsedPublicKey};
use serde::{Deserialize, Serialize};

/// An assignment's name in files. It is also the Ed25519 public key that checks what its trainer has signed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct AssignmentId(String);

/// The private key of one assignment, which stays in its trainer's data folder.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SigningKey(String);

/// A journal's last line: a hash of all the lines before it, with the host's signature if it was hosted.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::files) struct Seal {
    seal: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    signature: Option<String>,
}

/// What a journal's seal shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SealState {
    Missing,
    /// Something before the seal has changed, or something follows it.
    Broken,
    /// The hash is right. Anyone who knows the format could have made it.
    Intact,
    /// The hash is right, and the assignment's key has signed it.
    Signed,
}

/// Random bytes from the system, in hexadecimal.
pub fn random_hex(bytes: usize) -> Result<String, String> {
    let mut random = vec![0; bytes];
    getrandom::fill(&mut random).map_err(|error| format!("this machine gives no random numbers: {error}"))?;
    Ok(HEXLOWER.encode(&random))
}

impl AssignmentId {
    /// Its first eight characters, which are enough to tell assignments apart on a screen or a sheet.
    pub fn short(&self) -> String {
        self.0.chars().filter(char::is_ascii_hexdigit).take(8).collect()
    }

    /// Whether this assignment's key made `signature` for `message`.
    pub(in crate::files) fn has_signed(&self, message: &[u8], signature: &str) -> bool {
        match (HEXLOWER.decode(self.0.as_bytes()), HEXLOWER.decode(signature.as_bytes())) {
            (Ok(key), Ok(signature)) => {
                UnparsedPublicKey::new(&ED25519, key).verify(message, &signature).is_ok()
            }
            _ => false,
        }
    }
}

impl fmt::Display for AssignmentId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl SigningKey {
    /// Makes a new key.
    pub(in crate::files) fn generate() -> Result<Self, String> {
        random_hex(32).map(Self)
    }

    fn pair(&self) -> Option<Ed25519KeyPair> {
        Ed25519KeyPair::from_seed_unchecked(&HEXLOWER.decode(self.0.as_bytes()).ok()?).ok()
    }

    /// The id of the assignment that it belongs to. `None` if it is not a key.
    pub(in crate::files) fn id(&self) -> Option<AssignmentId> {
        Some(AssignmentId(HEXLOWER.encode(self.pair()?.public_key().as_ref())))
    }

    /// Its signature for `message`. `None` if it is not a key.
    pub(in crate::files) fn sign(&self, message: &[u8]) -> Option<String> {
        Some(HEXLOWER.encode(self.pair()?.sign(message).as_ref()))
    }
}

impl fmt::Debug for SigningKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SigningKey(..)")
    }
}

/// The hash of a journal's lines. Line endings are left out, since mail programs change them.
fn hash_of(lines: &[u8]) -> String {
    let mut hash = Context::new(&SHA256);
    for line in lines.split(|byte| *byte == b'\n').map(<[u8]>::trim_ascii).filter(|it| !it.is_empty()) {
        hash.update(line);
        hash.update(b"\n");
    }
    HEXLOWER.encode(hash.finish().as_ref())
}

impl Seal {
    /// The seal for a journal that holds `lines`, signed if there is a key.
    pub fn of(lines: &[u8], key: Option<&SigningKey>) -> Self {
        let seal = hash_of(lines);
        Self { signature: key.and_then(|it| it.sign(seal.as_bytes())), seal }
    }

    /// What this seal shows of the `lines` before it, in a sitting of `assignment`.
    pub fn check(&self, lines: &[u8], assignment: &AssignmentId) -> SealState {
        match &self.signature {
            _ if self.seal != hash_of(lines) => SealState::Broken,
            None => SealState::Intact,
            Some(signature) if assignment.has_signed(self.seal.as_bytes(), signature) => SealState::Signed,
            Some(_) => SealState::Broken,
        }
    }
}
