//! An SQL statement as one chain of calls.

use proc_macro2::TokenStream;
use quote::quote;

use super::Coder;
use crate::emit::literals::{ident, string_in_lines, variant};
use crate::semantics::model::{Host, HostContent, Place, SqlAction, SqlStatus, Value};

impl Coder<'_> {
    pub(super) fn sql(&mut self, action: &SqlAction) {
        let text = string_in_lines(&action.text);
        let encoding = action.encoding.map(variant).into_iter();
        let mut chain = quote!(sql(#text) #(.encoding(sql::Encoding::#encoding))*);
        chain.extend(action.inputs.iter().map(|input| self.sql_input(input)));
        let rt = self.run_unit();
        chain.extend(quote!(.execute(#rt)));
        chain.extend(action.outputs.iter().map(|output| self.sql_output(output)));

        let SqlStatus { area, is_little_endian, code, state } = &action.status;
        if area.is_none() && code.is_none() && state.is_none() {
            return self.fallible_statement(quote!(#chain.check()));
        }
        chain.extend(area.is_none().then(|| quote!(.status())));
        let report = if *is_little_endian { "report_little_endian" } else { "report" };
        for (method, place) in [(report, area), ("code_in", code), ("state_in", state)] {
            chain.extend(self.storing_call(method, place));
        }
        self.statement(quote!(#chain;));
    }

    fn sql_input(&mut self, input: &Host<Value>) -> TokenStream {
        let data = as_content(self.value(&input.data).by_reference(), input.content);
        let mut lent = |place: &Place| self.place(place, false).by_reference();
        let bind = match input.length.as_ref().map(&mut lent) {
            Some(length) => quote!(.bind_varying(#data, #length)),
            None => quote!(.bind(#data)),
        };
        let indicator = input.indicator.iter().map(lent);
        quote!(#bind #(.indicator(#indicator))*)
    }

    fn sql_output(&mut self, output: &Host<Place>) -> TokenStream {
        let read = ident(if output.length.is_some() { "read_varying" } else { "read" });
        let data = as_content(self.receiving(&output.data), output.content);
        let length = self.storing_call("length", &output.length);
        let indicator = self.storing_call("indicator", &output.indicator);
        quote!(.#read(#data) #length #indicator)
    }

    fn storing_call(&mut self, method: &str, place: &Option<Place>) -> Option<TokenStream> {
        let (method, place) = (ident(method), self.receiving(place.as_ref()?));
        Some(quote!(.#method(#place)))
    }

    /// No call keeps its argument. It is held so that a subscript which the statement changes is
    /// read beforehand.
    fn receiving(&mut self, place: &Place) -> TokenStream {
        self.hold(place);
        self.place(place, true).by_mutable_reference()
    }
}

fn as_content(item: TokenStream, content: HostContent) -> TokenStream {
    match content {
        HostContent::Plain => item,
        HostContent::National => quote!(sql::national(#item)),
        HostContent::Binary => quote!(sql::binary(#item)),
    }
}
