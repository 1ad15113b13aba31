//! Files, record keys, alphabets and character classes.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::emit::code::is_assigned_at_open;
use crate::emit::literals::{byte, byte_string, count, ident, literal, text, variant};
use crate::emit::print::docs;
use crate::emit::records::Named;
use crate::semantics::model::{
    Access, Action, AlphabetOrder, File, FileId, Key, LockMode, Operation, Organization, Sharing,
    Unit, Value,
};

pub(super) fn file_field(named: Named, id: FileId, record_area: Option<&str>) -> TokenStream {
    let file = &named.unit[id];
    let mut file_type = ident(match file.organization {
        Organization::Sequential => "SequentialFile",
        Organization::LineSequential => "LineSequentialFile",
        Organization::Relative => "RelativeFile",
        Organization::Indexed => "IndexedFile",
        Organization::Sort => "SortFile",
        Organization::Keyboard | Organization::Display => "ConsoleFile",
    })
    .into_token_stream();
    let (constructor, options) = (constructor(named, id), options(named, id));
    let mut initial = quote!(#file_type::#constructor #options);
    if named.catalog.links.is_shared_file(named.index, id) {
        let key = match file.is_external {
            true => file.name.clone(),
            false => format!("{}.{}", named.unit.qualified_name(file.program), file.name),
        };
        initial = quote!(rt.shared_file(#key, || #initial));
        file_type = quote!(SharedFile<#file_type>);
    }
    let (name, docs) = (ident(&named.names.files[id.0]), docs(&file.comments));
    let record_area = record_area.map(ident).map(|field| quote!(, record = #field));
    quote!(#docs #[init(#initial #record_area)] pub #name: #file_type,)
}

fn constructor(named: Named, id: FileId) -> TokenStream {
    let file = &named.unit[id];
    let (name, size) = (&file.name, count(file.max_size));
    let assigned = match &file.assign {
        name @ Value::Text(bytes) if !is_assigned_at_open(name) => text(bytes),
        _ => text(b""),
    };
    let prime_key = named.names.keys[id.0].first().map(|key| ident(key));
    match file.organization {
        Organization::Sort => quote!(new(#name, #size)),
        Organization::Keyboard => quote!(keyboard(#name, #size)),
        Organization::Display => quote!(display(#name, #size)),
        Organization::Indexed => quote!(new(#name, #assigned, #size, #prime_key)),
        Organization::Sequential | Organization::LineSequential | Organization::Relative => {
            quote!(new(#name, #assigned, #size))
        }
    }
}

fn options(named: Named, id: FileId) -> TokenStream {
    let file = &named.unit[id];
    let mut options = TokenStream::new();
    options.extend(file.min_size.map(count).map(|min| quote!(.varying(#min))));
    if matches!(file.organization, Organization::Sort) {
        return options;
    }
    let alternates = named.names.keys[id.0].iter().skip(1).map(|key| ident(key));
    options.extend(alternates.map(|key| quote!(.alternate(#key))));
    if file.organization == Organization::Indexed {
        options.extend((file.access != Access::Sequential).then(|| quote!(.random_access())));
        options.extend(is_transactional(named, id).then(|| quote!(.transactional())));
    }
    let key_picture = file.relative_key.as_ref().and_then(|key| named.unit[key.item].picture());
    options.extend(
        key_picture
            .map(|it| count(it.picture.digits as usize))
            .map(|digits| quote!(.key_digits(#digits))),
    );
    options.extend(file.is_optional.then(|| quote!(.optional())));
    options.extend(has_control_characters(named.unit, id).then(|| quote!(.printed())));
    options.extend(linage(file));
    options.extend(
        file.sharing.map(crate::emit::code::sharing).map(|sharing| quote!(.sharing(#sharing))),
    );
    options.extend(file.lock_mode.map(|mode| {
        let mode = match mode {
            LockMode::Exclusive => variant(mode),
            LockMode::Manual { multiple } => {
                ident(if multiple { "ManualMultiple" } else { "Manual" })
            }
            LockMode::Automatic { multiple } => {
                ident(if multiple { "AutomaticMultiple" } else { "Automatic" })
            }
        };
        quote!(.lock_mode(LockMode::#mode))
    }));
    options
}

/// On a shared file a COMMIT may be meant only to free locks, and others must see changes at once.
fn is_transactional(named: Named, id: FileId) -> bool {
    let file = &named.unit[id];
    let opens_shared = |action: &Action| matches!(action, Action::File(it, _) if it.file == id && matches!(it.operation, Operation::Open(_, Some(Sharing::AllOther | Sharing::ReadOnly))));
    let is_shared = file.sharing.is_some_and(|it| it != Sharing::NoOther)
        || file.lock_mode.is_some_and(|it| it != LockMode::Exclusive)
        || named.unit.programs.iter().flat_map(|program| &program.actions).any(opens_shared);
    let programs = named.catalog.links.units.iter().flat_map(|unit| &unit.programs);
    file.with_rollback
        || programs.flat_map(|program| &program.actions).any(|action| {
            matches!(action, Action::Rollback) || !is_shared && matches!(action, Action::Commit)
        })
}

fn has_control_characters(unit: &Unit, file: FileId) -> bool {
    let advances = |action: &Action| matches!(action, Action::File(it, _) if it.file == file && matches!(it.operation, Operation::Write(_, Some(_))));
    unit.code_page.is_some()
        && unit[file].organization == Organization::Sequential
        && unit.programs.iter().flat_map(|program| &program.actions).any(advances)
}

/// A LINAGE clause that names data items is applied by each statement instead.
fn linage(file: &File) -> Option<TokenStream> {
    let linage = file.linage.as_ref().filter(|linage| linage.is_constant())?;
    let linage = crate::emit::code::linage(linage, |value| literal(value).unwrap_or_default());
    Some(quote!(.linage(#linage)))
}

pub(super) fn constants(named: Named) -> TokenStream {
    let (unit, names) = (named.unit, named.names);
    let mut constants = TokenStream::new();
    for (file, names) in unit.files.iter().zip(&names.keys) {
        for (key, name) in file.keys.iter().zip(names) {
            let (name, key) = (ident(name), record_key(key));
            constants.extend(quote!(pub const #name: RecordKey = #key;));
        }
    }
    for (alphabet, name) in unit.alphabets.iter().zip(&names.alphabets) {
        let (name, order) = (ident(name), alphabet_order(unit, &alphabet.order));
        constants.extend(quote!(pub const #name: Alphabet = #order;));
    }
    for (class, name) in unit.classes.iter().zip(&names.classes) {
        let name = ident(name);
        let (from, to) = (
            class.ranges.iter().map(|it| byte(*it.start())),
            class.ranges.iter().map(|it| byte(*it.end())),
        );
        constants.extend(quote!(pub const #name: Class = Class::new(&[#(#from..=#to),*]);));
    }
    constants
}

fn record_key(key: &Key) -> TokenStream {
    let parts = key.parts.iter().map(|&(offset, length)| {
        let (offset, length) = (count(offset), count(length));
        quote!((#offset, #length))
    });
    let mut tokens = if key.parts.len() == 1 {
        quote!(RecordKey::new #(#parts)*)
    } else {
        quote!(RecordKey::split(&[#(#parts),*]))
    };
    tokens.extend(key.duplicates.then(|| quote!(.with_duplicates())));
    tokens.extend(key.suppress.map(byte).map(|suppressed| quote!(.suppress(#suppressed))));
    tokens
}

fn alphabet_order(unit: &Unit, order: &AlphabetOrder) -> TokenStream {
    let new = ident(if unit.code_page.is_some() { "in_code_page" } else { "new" });
    match order {
        AlphabetOrder::Native if unit.code_page.is_some() => quote!(Alphabet::#new(&[])),
        AlphabetOrder::Native => quote!(Alphabet::NATIVE),
        AlphabetOrder::Ebcdic => quote!(Alphabet::EBCDIC),
        AlphabetOrder::Listed { ascending, also } => {
            let ascending = byte_string(ascending);
            let (other, model) =
                (also.iter().map(|it| byte(it.0)), also.iter().map(|it| byte(it.1)));
            quote!(Alphabet::#new(#ascending) #(.also(#other, #model))*)
        }
    }
}
