//! The encodings other than UTF-8 that a program's source, and so its text, can have.

/// The characters of Windows-1252 from X'80' to X'9F'. All its others are those of Latin-1.
const WINDOWS_ADDITIONS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// How the text of host variables is encoded, if not in UTF-8.
///
/// The double-byte encodings need the feature `sql-double-byte`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// With the additions of Windows-1252.
    Latin1,
    #[cfg(feature = "sql-double-byte")]
    ShiftJis,
    #[cfg(feature = "sql-double-byte")]
    EucJp,
    #[cfg(feature = "sql-double-byte")]
    Gbk,
}

impl Encoding {
    #[cfg(feature = "sql-double-byte")]
    fn double_byte(self) -> Option<&'static encoding_rs::Encoding> {
        match self {
            Self::Latin1 => None,
            Self::ShiftJis => Some(encoding_rs::SHIFT_JIS),
            Self::EucJp => Some(encoding_rs::EUC_JP),
            Self::Gbk => Some(encoding_rs::GB18030),
        }
    }

    /// The bytes of a character, if the encoding has it.
    pub(super) fn encode(self, character: char) -> Option<Vec<u8>> {
        #[cfg(feature = "sql-double-byte")]
        if let Some(table) = self.double_byte() {
            let text = character.to_string();
            let (bytes, _, is_missing) = table.encode(&text);
            return (!is_missing && bytes.len() <= 2).then(|| bytes.into_owned());
        }
        let added = (0x80..).zip(WINDOWS_ADDITIONS.chars()).find(|&(_, it)| it == character);
        let same = u8::try_from(character).ok().filter(|byte| !(0x80..0xA0).contains(byte));
        Some(vec![added.map(|(byte, _)| byte).or(same)?])
    }

    /// The bytes of each character in turn, with the character if it would come back as the same bytes.
    pub(super) fn characters(
        self,
        mut bytes: &[u8],
    ) -> impl Iterator<Item = (&[u8], Option<char>)> {
        std::iter::from_fn(move || {
            let (size, character) = self.first_character(bytes)?;
            Some((bytes.split_off(..size)?, character))
        })
    }

    fn first_character(self, bytes: &[u8]) -> Option<(usize, Option<char>)> {
        let first = *bytes.first()?;
        #[cfg(feature = "sql-double-byte")]
        if let Some(table) = self.double_byte().filter(|_| !first.is_ascii()) {
            let decoded = |size: usize| {
                let start = bytes.get(..size)?;
                let text = table.decode_without_bom_handling_and_without_replacement(start)?;
                let is_exact = |&character: &char| self.encode(character).as_deref() == Some(start);
                Some((size, text.chars().next().filter(is_exact)))
            };
            return (1..=3).find_map(decoded).or(Some((1, None)));
        }
        let added = first.checked_sub(0x80).and_then(|at| WINDOWS_ADDITIONS.chars().nth(at.into()));
        Some((1, Some(added.unwrap_or(first.into()))))
    }
}
