//! Text on its way between a program and the console, the environment or a path, which are UTF-8.

use std::borrow::Cow;
use std::sync::Arc;

use cobol_picture::ebcdic::HELD;

use crate::{Profile, RunUnit};

/// What stands in for a character that the page lacks.
const SUBSTITUTE: u8 = HELD[0x3F];

/// Without a code page, text passes as it is.
#[derive(Default)]
pub(crate) struct Host {
    /// The character of each byte that is held.
    characters: Option<Arc<[char; 256]>>,
}

impl RunUnit {
    /// Takes on the code page of a profile, if it has one. Entering a program does so too.
    #[inline]
    pub fn use_code_page<P: Profile>(&mut self) {
        if let Some(page) = P::CODE_PAGE.filter(|_| !self.host.has_code_page()) {
            self.host.characters = Some(Arc::new(page.held_characters()));
        }
    }
}

impl Host {
    #[cfg(feature = "sql")]
    pub(crate) fn characters(&self) -> Option<Arc<[char; 256]>> {
        self.characters.clone()
    }

    #[inline]
    pub(crate) fn has_code_page(&self) -> bool {
        self.characters.is_some()
    }

    #[inline]
    pub(crate) fn outward<'a>(&self, held: &'a [u8]) -> Cow<'a, [u8]> {
        match &self.characters {
            Some(characters) => decoded(characters, held).into(),
            None => held.into(),
        }
    }

    #[inline]
    pub(crate) fn inward(&self, text: impl Into<Vec<u8>>) -> Vec<u8> {
        match &self.characters {
            Some(characters) => encoded(characters, &text.into()),
            None => text.into(),
        }
    }
}

fn decoded(characters: &[char; 256], held: &[u8]) -> Vec<u8> {
    held.iter().map(|&byte| characters[usize::from(byte)]).collect::<String>().into()
}

fn encoded(characters: &[char; 256], utf8: &[u8]) -> Vec<u8> {
    let held = |wanted: char| match u8::try_from(wanted) {
        Ok(byte) if characters[usize::from(byte)] == wanted => byte,
        _ => characters.iter().position(|&it| it == wanted).map_or(SUBSTITUTE, |byte| byte as u8),
    };
    String::from_utf8_lossy(utf8).chars().map(held).collect()
}
