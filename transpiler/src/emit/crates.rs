//! Programs, copybooks and `main` functions as the files of crates.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Input;
use super::catalog::{COPYBOOKS_CRATE, Catalog, LAUNCHER_CRATE, reserved};
use super::code_pages::CodePages;
use super::literals::{ident, mentions};
use super::output::{Crate, Executable, File};
use super::print::{Printer, blank_line, inner_docs, line_map_item};
use super::profile::profile_item;
use super::program::{self, entry_path, has_typed_entry, is_unused, views};
use super::records::Named;
use super::report::Findings;
use crate::semantics::links::EntryPoint;
use crate::semantics::model::{AreaId, Entry, ItemId, Organization, ProgramId, Section};

/// A crate's files, as they are printed.
#[derive(Default)]
struct Files {
    printer: Printer,
    files: Vec<File>,
}

impl Files {
    fn add(&mut self, path: String, tokens: TokenStream) {
        let text = self.printer.file(&path, tokens);
        self.files.push(File { path, text });
    }
}

pub fn package_name(crate_name: &str) -> String {
    crate_name.replace('_', "-")
}

pub fn program_crate(named: Named) -> (Crate, Findings) {
    let (unit, names) = (named.unit, named.names);
    let (mut files, mut types, mut findings) =
        (Files::default(), names.types.clone(), Findings::new(named));
    files.printer.code_pages =
        CodePages::of(std::slice::from_ref(&named.catalog.inputs[named.index]), unit.code_page);
    let (data, unused) = (data_module(named), unused_module(named));
    let in_records = names.enums.iter().zip(&unit.items).filter(|(_, it)| it.parent.is_some());
    let field_enums = in_records.filter_map(|(names, _)| names.as_ref());
    let data_names: BTreeSet<&str> = names
        .structs
        .iter()
        .chain(names.keys.iter().flatten())
        .chain(&names.alphabets)
        .chain(&names.classes)
        .chain(field_enums.map(|names| &names.type_name))
        .map(String::as_str)
        .collect();

    let mut root = TokenStream::new();
    let mut modules: Vec<Ident> = Vec::new();
    for id in unit.program_ids() {
        let module = program::emit(named, id, &mut files.printer, &mut types);
        findings.note_flow(named, id, &module.methods);
        let name = &names.programs[id.0].module;
        let folder = if name.is_empty() { "src".to_owned() } else { format!("src/{name}") };
        let is_data = |name: &str| data_names.contains(name);
        let uses_data = !name.is_empty()
            && (mentions(&module.items, &is_data)
                || module.children.iter().any(|(_, it)| mentions(it, &is_data)));
        let children: Vec<_> = module.children.iter().map(|(name, _)| name.clone()).collect();
        for (child, items) in module.children {
            files.add(format!("{folder}/{child}.rs"), quote!(use super::*; #items));
        }
        let (items, gap) = (module.items, blank_line());
        if name.is_empty() {
            let import = (!data.is_empty()).then(|| quote!(#gap pub use crate::data::*;));
            root = quote!(#(mod #children;)* #gap use cobol_rt::prelude::*; #import #items);
        } else {
            let (docs, import) = (
                inner_docs(&unit[id].comments),
                uses_data.then(|| quote!(#gap use crate::data::*;)),
            );
            files.add(
                format!("{folder}.rs"),
                quote!(#docs #(mod #children;)* #gap use cobol_rt::prelude::*; #import #items),
            );
            modules.push(ident(name));
        }
    }

    let code_paths: Vec<_> = std::iter::once("src/lib.rs".to_owned())
        .chain(files.files.iter().map(|it| it.path.clone()))
        .collect();
    let mut declarations = quote!(#(pub mod #modules;)*);
    for (name, items) in
        [("data", data), ("unused", unused)].into_iter().filter(|(_, items)| !items.is_empty())
    {
        let module = ident(name);
        declarations.extend(if name == "data" {
            quote!(mod #module;)
        } else {
            quote!(pub mod #module;)
        });
        files.add(format!("src/{name}.rs"), items);
    }
    let (docs, line_map) = (inner_docs(&unit.programs[0].comments), line_map_item(&code_paths));
    let profile = profile_item(unit);
    files.add(
        "src/lib.rs".to_owned(),
        quote!(#docs #![forbid(unsafe_code)] #declarations #root #profile #line_map),
    );
    files.files.push(files.printer.line_map());

    let mut dependencies: BTreeSet<_> = named.catalog.links.dependencies[named.index]
        .iter()
        .map(|&it| package_name(&named.catalog.units[it].crate_name))
        .collect();
    dependencies.extend(names.is_common.contains(&true).then(|| COPYBOOKS_CRATE.to_owned()));
    let is_indexed = unit.files.iter().any(|file| file.organization == Organization::Indexed);
    let features = [
        is_indexed.then_some("indexed"),
        // Any indexed file can be assigned to a server at run time.
        is_indexed.then_some("postgres"),
        unit.uses_json.then_some("json"),
        unit.uses_screen.then_some("screen"),
        unit.uses_sql.then_some("sql"),
        unit.has_double_byte_sql.then_some("sql-double-byte"),
        unit.uses_xml.then_some("xml"),
        files.printer.code_pages.runtime_feature(),
    ];
    let program_crate = Crate {
        name: package_name(&names.crate_name),
        description: format!("The COBOL program {}", unit.programs[0].name),
        files: files.files,
        dependencies,
        runtime_features: features.into_iter().flatten().collect(),
        is_long: program::is_long(unit),
        entry_points: entry_points(named),
        executables: Vec::new(),
    };
    (program_crate, findings)
}

fn entry_points(named: Named) -> Vec<String> {
    let each = (0..named.unit.programs[0].entries.len()).map(|entry| {
        let point = EntryPoint { unit: named.index, program: ProgramId(0), entry };
        let path = entry_path(named.catalog, None, point, has_typed_entry(named.catalog, point));
        path.to_string().replace(' ', "")
    });
    each.collect()
}

/// The structs of some areas, and the import of those that come from copybooks.
fn record_types(named: Named, areas: &[AreaId]) -> (Option<TokenStream>, TokenStream) {
    let records = || areas.iter().flat_map(|&area| &named.unit[area].records).copied();
    let mut common = BTreeSet::new();
    let mut pending: Vec<ItemId> = records().collect();
    while let Some(item) = pending.pop() {
        let is_common = |item: ItemId| named.names.is_common[item.0];
        if named.unit[item].parent.is_some_and(is_common) {
            common.extend(named.names.enums[item.0].iter().map(|it| ident(&it.type_name)));
        } else if is_common(item) {
            common.insert(ident(&named.names.structs[item.0]));
        }
        pending.extend(&named.unit[item].children);
    }
    let (copybooks, types) = (ident(COPYBOOKS_CRATE), common.iter());
    let import = (!common.is_empty()).then(|| quote!(pub use #copybooks::{#(#types),*};));
    (import, records().map(|record| named.own_structs(record)).collect())
}

fn data_module(named: Named) -> TokenStream {
    let areas: Vec<_> =
        named.unit.area_ids().filter(|&area| !is_unused(named.unit, area)).collect();
    let ((import, structs), constants) = (record_types(named, &areas), program::constants(named));
    let structs: TokenStream = named.named_types().into_iter().chain(structs).collect();
    let prelude = (!structs.is_empty() || !constants.is_empty()).then(|| {
        quote!(
            use cobol_rt::prelude::*;
        )
    });
    if prelude.is_none() && import.is_none() {
        return TokenStream::new();
    }
    let docs = inner_docs(&[format!("The records of `{}`.", named.unit.programs[0].name)]);
    quote!(#docs #prelude #import #constants #structs)
}

fn unused_module(named: Named) -> TokenStream {
    let unit = named.unit;
    let is_kept =
        |&area: &AreaId| is_unused(unit, area) && unit[area].section != Section::ReturnCode;
    let areas: Vec<_> = unit.area_ids().filter(is_kept).collect();
    if areas.is_empty() {
        return TokenStream::new();
    }
    let (import, structs) = record_types(named, &areas);
    let mut types = named.names.types.clone();
    let holders = areas.chunk_by(|a, b| unit[*a].program == unit[*b].program).map(|areas| {
        let fields = areas.iter().map(|&area| {
            let base = unit.base(area);
            let attributes = named.attributes(base, &views(unit, area), unit[base].value.as_ref());
            let (name, field_type) = (ident(&named.names.items[base.0]), named.field_type(base));
            quote!(#attributes pub #name: #field_type,)
        });
        let name = types.pascal(&format!("{}-UNUSED", unit[unit[areas[0]].program].name));
        quote!(#[record] pub struct #name { #(#fields)* })
    });
    let holders: TokenStream = holders.collect();
    let models = named.names.named_types.iter().flat_map(|it| &it.models);
    let names = models.map(|model| named.names.structs[model.0].as_str());
    let is_used =
        |name: &&str| [&holders, &structs].iter().any(|code| mentions(code, &|it| it == *name));
    let own_types: Vec<_> = names.filter(is_used).map(ident).collect();
    let own_types = (!own_types.is_empty()).then(|| quote!(use crate::data::{#(#own_types),*};));
    quote! {
        //! Data that no statement refers to. Nothing depends on this module.
        use cobol_rt::prelude::*;
        #import #own_types #holders #structs
    }
}

pub fn copybooks_crate(catalog: &Catalog) -> Option<Crate> {
    let mut copybooks: BTreeMap<&str, TokenStream> = BTreeMap::new();
    for common in &catalog.common_types {
        copybooks
            .entry(&common.copybook)
            .or_default()
            .extend(Named::new(catalog, common.unit).structs(common.item));
    }
    let (mut files, mut namer, mut modules) = (Files::default(), reserved::types(), Vec::new());
    let code_page = catalog.inputs.first()?.unit.code_page;
    files.printer.code_pages = CodePages::of(catalog.inputs, code_page);
    for (copybook, structs) in copybooks {
        let module = reserved::crate_name(&mut namer, copybook);
        let docs = inner_docs(&[format!("The records of the copybook `{copybook}`.")]);
        files.add(format!("src/{module}.rs"), quote!(#docs use cobol_rt::prelude::*; #structs));
        modules.push(ident(&module));
    }
    let (gap, profile) =
        (blank_line(), profile_item(catalog.inputs[catalog.common_types.first()?.unit].unit));
    let root = quote! {
        //! The records that several programs copy.
        #![forbid(unsafe_code)]
        #(mod #modules;)*
        #gap
        #(pub use #modules::*;)*
        #profile
    };
    files.add("src/lib.rs".to_owned(), root);
    (!modules.is_empty()).then(|| Crate {
        name: COPYBOOKS_CRATE.to_owned(),
        description: "The records that several programs copy".to_owned(),
        runtime_features: files.printer.code_pages.runtime_feature().into_iter().collect(),
        files: files.files,
        ..Crate::default()
    })
}

/// Gives each main program an executable. Programs that are found by name must all be linked
/// into it, which only a crate that nothing depends on can do.
pub fn add_executables(catalog: &Catalog, crates: &mut Vec<Crate>) {
    let links = &catalog.links;
    let entry = |unit| EntryPoint { unit, program: ProgramId(0), entry: 0 };
    let is_main = |&unit: &usize| {
        let source = catalog.inputs[unit].source;
        let mut earlier = catalog.inputs[..unit].iter().rev().take_while(|it| it.source == source);
        let is_function = |input: &Input| input.unit.programs[0].is_function;
        let is_first = !is_function(&catalog.inputs[unit]) && earlier.all(is_function);
        is_first
            && (source == catalog.inputs[0].source
                || (links.entry(entry(unit)).parameters.is_empty()
                    || catalog.inputs[unit].unit.seems_to_take_parm())
                    && !links.is_called(unit))
    };
    let needs_registry = links.needs_registry();
    let has_launcher = needs_registry && catalog.inputs.len() > 1;
    let registrations = links.named_entries().into_iter().filter(|_| needs_registry).map(|point| {
        let (name, function) = (&links.entry(point).name, entry_path(catalog, None, point, false));
        quote!(rt.register(#name, #function);)
    });
    let mut registrations: TokenStream = registrations.collect();
    if has_launcher {
        crates.push(launcher(catalog, &registrations));
        let launcher = ident(LAUNCHER_CRATE);
        registrations = quote!(#launcher::register_programs(rt););
    }
    for unit in (0..catalog.inputs.len()).filter(is_main) {
        let Entry { parameters, result, .. } = links.entry(entry(unit));
        let is_typed =
            parameters.is_empty() && result.is_none() && has_typed_entry(catalog, entry(unit));
        let function = entry_path(catalog, None, entry(unit), is_typed);
        let is_job_step = catalog.inputs[unit].unit.is_job_step;
        let mut registrations = registrations.clone();
        if !is_typed && catalog.inputs[unit].unit.code_page.is_some() {
            // The PARM is made before the program is entered.
            let library = ident(&catalog.units[unit].crate_name);
            registrations.extend(quote!(rt.use_code_page::<#library::Profile>();));
        }
        let call = match is_typed {
            true => quote!(#function(rt)),
            false if is_job_step => quote!(cobol_rt::zos::with_parm(rt, #function)),
            false => quote!(#function(rt, &mut [])),
        };
        let program = if is_typed && !needs_registry {
            function
        } else if registrations.is_empty() {
            quote!(|rt| #call)
        } else {
            quote!(|rt| { #registrations #call })
        };
        let name = package_name(&catalog.units[unit].crate_name);
        let path =
            if has_launcher { format!("src/bin/{name}.rs") } else { "src/main.rs".to_owned() };
        let text = Printer::default().file(&path, main_function(&program, is_job_step));
        let owner = if has_launcher { crates.len() - 1 } else { unit };
        crates[owner].files.push(File { path: path.clone(), text });
        crates[owner].executables.push(Executable {
            name,
            path,
            source: catalog.inputs[unit].source,
            is_job_step,
        });
    }
}

fn main_function(program: &TokenStream, is_job_step: bool) -> TokenStream {
    let home = if is_job_step { quote!(zos) } else { quote!(RunUnit) };
    quote! {
        #![forbid(unsafe_code)]
        fn main() -> std::process::ExitCode { cobol_rt::#home::main(#program) }
    }
}

fn launcher(catalog: &Catalog, registrations: &TokenStream) -> Crate {
    let function = format_ident!("register_programs");
    let root = quote! {
        //! Links the programs that are called by a name that is looked up at run time.
        #![forbid(unsafe_code)]
        use cobol_rt::RunUnit;
        /// Makes every program known to the run unit.
        pub fn #function(rt: &mut RunUnit) { #registrations }
    };
    let mut files = Files::default();
    files.add("src/lib.rs".to_owned(), root);
    Crate {
        name: LAUNCHER_CRATE.to_owned(),
        description: "The executables, with every program that they can call".to_owned(),
        files: files.files,
        dependencies: catalog.units.iter().map(|names| package_name(&names.crate_name)).collect(),
        ..Crate::default()
    }
}
