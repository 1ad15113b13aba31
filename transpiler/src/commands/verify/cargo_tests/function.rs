//! One case as a test function, and the files that it reads.

use std::fs;
use std::ops::Range;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::commands::verify::case::DEFAULT_TIMEOUT_SECONDS;
use crate::commands::verify::database;
use crate::commands::verify::golden::{self, Expected, Golden};
use crate::commands::verify::scratch::Scratch;
use crate::commands::verify::setup::Setup;
use crate::commands::verify::stored::StoredFile;
use crate::data_files::{Format, Occurrence};
use crate::emit::names::Namer;
use crate::emit::print::blank_line;
use crate::project::{Files, IoContext, Result};
use crate::semantics::model::Key;

#[derive(Default)]
pub struct Test {
    pub function: TokenStream,
    /// By their path in the folder of the tests.
    pub data: Files,
    pub uses_indexed: bool,
    pub uses_records: bool,
}

impl Test {
    /// `programs` are the constants that name the executable of each step.
    pub fn new(name: Ident, setup: &Setup, programs: &[&Ident]) -> Result<Self> {
        let (mut test, expected) = (Self::default(), golden::load(setup)?);
        test.data
            .extend(setup.input.iter().map(|(name, it)| (format!("input/{name}"), it.clone())));

        let (mut loads, mut unloads, mut variables) = (quote!(), quote!(), Namer::default());
        variables.reserve("case");
        loads.extend(setup.empty_folders().iter().map(|it| quote!(case.create_folder(#it);)));
        for (path, file) in setup.files.iter().filter(|(_, file)| file.is_indexed) {
            let (variable, framing) = (variables.snake(&file.fd.name), framing(file));
            let keys = file.fd.keys.iter().map(key);
            loads
                .extend(quote!(let #variable = case.load_indexed(#path, #framing, &[#(#keys),*]);));
            unloads.extend(quote!(#variable.unload();));
            test.uses_indexed = true;
        }
        let steps = test.steps(setup, &expected, programs)?;
        let comparisons = test.comparisons(setup, &expected)?;
        let mutable = (!comparisons.is_empty()).then(|| quote!(mut));
        let ignored = setup.case.ignore.iter().map(glob::Pattern::as_str);
        let ignored = ignored.chain(database::FILES.into_iter().filter(|_| setup.uses_sql));
        let rest =
            expected.is_complete.then(|| quote!(case.expect_no_other_change(&[#(#ignored),*]);));

        let (folder, gap) = (name.to_string().replace("r#", ""), blank_line());
        test.function = quote! {
            #[test]
            fn #name() {
                let #mutable case = Case::start(#folder);
                #loads #gap #steps #gap #unloads #comparisons #rest
            }
        };
        test.data =
            test.data.into_iter().map(|(name, it)| (format!("{folder}/{name}"), it)).collect();
        Ok(test)
    }

    fn steps(
        &mut self,
        setup: &Setup,
        expected: &Expected,
        programs: &[&Ident],
    ) -> Result<TokenStream> {
        let (case, mut code) = (setup.case, TokenStream::new());
        for (number, (step, expected)) in case.steps.iter().zip(&expected.steps).enumerate() {
            let (program, args) = (programs[number], &step.args);
            code.extend(quote!(case.step(#program)));
            code.extend((!args.is_empty()).then(|| quote!(.args(&[#(#args),*]))));
            code.extend(step.env.iter().map(|(name, value)| quote!(.env(#name, #value))));
            if let Some(path) = &step.stdin {
                let name = case.stream_name("stdin", number);
                code.extend(quote!(.stdin(#name)));
                self.data.insert(name, fs::read(path).while_trying_to("read", path)?);
            }
            if case.timeout.as_secs() != DEFAULT_TIMEOUT_SECONDS {
                let seconds = Literal::u64_unsuffixed(case.timeout.as_secs());
                code.extend(quote!(.timeout(#seconds)));
            }
            let exit_code = Literal::i32_unsuffixed(expected.exit_code);
            code.extend(quote!(.run().expect_exit_code(#exit_code)));
            if let Some(Golden { bytes, is_text, .. }) = &expected.stdout {
                let name = case.stream_name("stdout", number);
                code.extend(if *is_text {
                    quote!(.expect_stdout_text(#name))
                } else {
                    quote!(.expect_stdout(#name))
                });
                self.data.insert(format!("expected/{name}"), bytes.clone());
            }
            code.extend(quote!(;));
        }
        Ok(code)
    }

    fn comparisons(&mut self, setup: &Setup, expected: &Expected) -> Result<TokenStream> {
        let mut code = TokenStream::new();
        for (name, golden) in &expected.files {
            // Only the bytes of a relative file may differ while its records do not.
            let has_records = |it: &&StoredFile| {
                it.may_differ() || it.is_indexed || it.format == Format::Relative
            };
            code.extend(match setup.files.get(name).filter(has_records) {
                Some(file) => {
                    self.uses_records = true;
                    records(name, file, &golden.bytes).map_err(|error| setup.about(name, error))?
                }
                None if golden.is_text => quote!(case.expect_text(#name);),
                None if setup.must_stay(name, expected) => continue,
                None => quote!(case.expect_file(#name);),
            });
            self.data.insert(format!("expected/files/{name}"), golden.bytes.clone());
        }
        let is_removed = |name: &&String| {
            expected.is_complete && !expected.files.contains_key(*name) && !setup.ignores(name)
        };
        code.extend(
            setup.input.keys().filter(is_removed).map(|name| quote!(case.expect_removed(#name);)),
        );
        Ok(code)
    }
}

impl Setup<'_> {
    /// Whether `expect_no_other_change` covers the file.
    fn must_stay(&self, name: &str, expected: &Expected) -> bool {
        let is_ignored = self.case.ignore.iter().any(|pattern| pattern.matches(name));
        expected.is_complete
            && !is_ignored
            && self.input.get(name) == Some(&expected.files[name].bytes)
    }
}

fn records(name: &str, file: &StoredFile, expected: &[u8]) -> Result<TokenStream> {
    let (scratch, framing) = (Scratch::new()?, framing(file));
    let expected = file.at(scratch.holding("expected", expected)?);
    let mut code = quote!(case.records(#name, #framing));
    for field in file.comparison.keys.iter().filter(|_| file.has_own_key) {
        let found =
            file.layout.occurrences(field, &expected)?.into_iter().map(|it| range(it.bytes));
        code.extend(quote!(#(.key(#field, #found))*));
    }
    for field in &file.comparison.ignored {
        for Occurrence { bytes, records } in file.layout.occurrences(field, &expected)? {
            let bytes = range(bytes);
            let Some(numbers) = records else {
                code.extend(quote!(.ignoring(#field, #bytes)));
                continue;
            };
            for run in numbers.chunk_by(|a, b| a + 1 == *b) {
                let [first, last] = [run[0], run[run.len() - 1]].map(Literal::u64_unsuffixed);
                code.extend(quote!(.ignoring_in(#field, #bytes, #first..=#last)));
            }
        }
    }
    Ok(quote!(#code.compare();))
}

fn range(bytes: Range<usize>) -> TokenStream {
    let [start, end] = [bytes.start, bytes.end].map(Literal::usize_unsuffixed);
    quote!(#start..#end)
}

fn framing(file: &StoredFile) -> TokenStream {
    let size = Literal::usize_unsuffixed(file.fd.max_size);
    match file.format {
        Format::Variable => quote!(Framing::Variable(#size)),
        Format::Rdw => quote!(Framing::Rdw(#size)),
        Format::Lines if file.fd.is_ebcdic => quote!(Framing::EbcdicLines(#size)),
        Format::Lines => quote!(Framing::Lines(#size)),
        Format::Relative => quote!(Framing::Relative(#size)),
        _ => quote!(Framing::Fixed(#size)),
    }
}

fn key(key: &Key) -> TokenStream {
    let parts = key.parts.iter().map(|&(offset, len)| {
        let [offset, len] = [offset, len].map(Literal::usize_unsuffixed);
        quote!((#offset, #len))
    });
    let mut code = match &Vec::from_iter(parts)[..] {
        [only] => quote!(RecordKey::new #only),
        parts => quote!(RecordKey::split(&[#(#parts),*])),
    };
    code.extend(key.duplicates.then(|| quote!(.with_duplicates())));
    code.extend(key.suppress.map(Literal::u8_unsuffixed).map(|byte| quote!(.suppress(#byte))));
    code
}
