//! The names that Rust, cargo and the runtime have taken.

use super::{COPYBOOKS_CRATE, LAUNCHER_CRATE};
use crate::emit::names::Namer;

/// The runtime's prelude, which generated code imports whole.
const PRELUDE: &str = "Alphabet AnyItem Argument Arithmetic Based Catch Exception Characters \
    Chars CharsBuf Class Color ConsoleFile Delimit FileOutcome FileStatus Form HIGH_VALUES Halt IndexedFile Integer Item \
    JsonReader Markup LOW_VALUES Linage LineSequentialFile Lines LockMode NULL Number NumericItem OMITTED OpenMode Page QUOTES \
    RecordKey Relation RelativeFile Result Rounding RunUnit SPACES SequentialFile Shared \
    SharedFile Sharing Show SortFile SortKey Source StatusCodes Table TextVerbs \
    ZEROS all at at_cursor at_position by_address by_content by_pointer by_reference by_shared by_value cbl characters compare ebcdic every first \
    function leading sql temporary trailing zos";

const RUST_TYPES: &str = "Args AsMut AsRef Box Clone Copy Debug Default Drop Eq Err ExitCode Extend Fn From Into \
    Iterator None Ok Option Ord PartialEq PartialOrd Profile Result Send Sized Some String Sync ToOwned ToString Vec";

const MODULES: &str = "alloc build cbl cobol_macros cobol_picture cobol_rt cobol_sql core data deps ebcdic examples \
    function incremental lib main proc_macro sql std test unused zos";

const ITEM_METHODS: &str = "as_chars as_mut as_ref before borrow characters clone cmp convert convert_in count \
    count_each eq fmt ge get gt initial initialize into is_alphabetic is_alphabetic_lower is_alphabetic_upper is_empty \
    is_figurative is_in is_numeric iter iter_mut le len lt max min national national_mut ne operand partial_cmp pow put raw raw_mut \
    remainder replace reset rounded_by search search_all set set_rounded show sized sized_mut slice slice_from \
    slice_from_mut slice_mut sort sort_first string string_at to_decimal to_i64 to_owned to_string trimmed \
    try_into try_set try_set_rounded unstring value view view_mut zeroed";

fn taken(lists: &[&str]) -> Namer {
    let mut namer = Namer::default();
    lists.iter().flat_map(|list| list.split_whitespace()).for_each(|name| namer.reserve(name));
    namer
}

pub fn types() -> Namer {
    taken(&[PRELUDE, RUST_TYPES, MODULES, COPYBOOKS_CRATE])
}

pub fn crates() -> Namer {
    taken(&[MODULES, COPYBOOKS_CRATE, LAUNCHER_CRATE, "bytemuck heed libc memchr quote syn"])
}

pub fn item_methods() -> Namer {
    taken(&[ITEM_METHODS])
}

pub fn program_methods() -> Namer {
    taken(&["new"])
}

/// What a `let` must not hide.
pub fn locals() -> Namer {
    taken(&[PRELUDE, "args arguments bound form i it j k program rt"])
}

/// Crates and module files need ASCII names.
pub fn crate_name(namer: &mut Namer, cobol: &str) -> String {
    let ascii: String = cobol.chars().filter(char::is_ascii).collect();
    let starts_well = ascii.starts_with(|first: char| first.is_ascii_alphabetic());
    let mut name = namer.clone().snake(&ascii).to_string();
    if !starts_well || name.ends_with('_') {
        name = format!("program-{ascii}");
    }
    namer.snake(&name).to_string()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use syn::visit_mut::VisitMut;

    use super::PRELUDE;

    /// A macro hides no type or variable.
    const MACROS: &str = "dec display display_error display_error_inline display_inline euc_jp gbk \
        inline_never latin1 pic program record shift_jis using utf16";

    struct Imports(BTreeSet<String>);

    impl VisitMut for Imports {
        fn visit_use_name_mut(&mut self, name: &mut syn::UseName) {
            self.0.extend((name.ident != "self").then(|| name.ident.to_string()));
        }
    }

    #[test]
    fn the_list_is_the_runtimes_prelude() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../cobol-rt/src/prelude.rs");
        let mut prelude = syn::parse_file(&std::fs::read_to_string(path).unwrap()).unwrap();
        let mut imports = Imports(BTreeSet::new());
        imports.visit_file_mut(&mut prelude);
        let listed =
            PRELUDE.split_whitespace().chain(MACROS.split(' ')).map(String::from).collect();
        assert_eq!(Vec::from_iter(imports.0.symmetric_difference(&listed)), [""; 0]);
    }
}
