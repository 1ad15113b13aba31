//! Finds the file that a COPY statement names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::statement::Copy;
use crate::options::Options;

const EXTENSIONS: [&str; 13] = [
    "", ".CPY", ".CBL", ".COB", ".cpy", ".cbl", ".cob", ".copy", ".cobol", ".cpb", ".inc", ".dcl",
    ".DCL",
];

/// The folders to search, in order. `readers` are the files being read, outermost first.
pub fn search_path<'a>(
    options: &Options,
    readers: impl DoubleEndedIterator<Item = &'a Path>,
) -> Vec<PathBuf> {
    let mut folders = vec![PathBuf::new()];
    folders.extend(options.include_dirs.iter().cloned());
    for variable in ["COB_COPY_DIR", "COBCPY"] {
        folders.extend(std::env::var_os(variable).iter().flat_map(std::env::split_paths));
    }
    folders.extend(readers.rev().filter_map(Path::parent).map(Path::to_owned));
    folders.dedup();
    folders
}

/// The entries of each folder that has been listed, by their names in lower case.
#[derive(Default)]
pub struct Finder {
    listings: HashMap<PathBuf, HashMap<String, String>>,
}

impl Finder {
    /// A file that `is_open` is the last resort: `pay.cbl` may well copy `pay` from another folder.
    pub fn find(
        &mut self,
        copy: &Copy,
        folders: &[PathBuf],
        is_open: impl Fn(&Path) -> bool,
    ) -> Option<PathBuf> {
        let in_library = copy.library.iter().map(|library| Path::new(library).join(&copy.name));
        let mut names: Vec<_> = in_library.chain([PathBuf::from(&copy.name)]).collect();
        names.extend(copy.name.contains('\\').then(|| copy.name.replace('\\', "/").into()));
        let without_group = copy.name.split_once('.').filter(|_| copy.may_have_group);
        names.extend(without_group.map(|(name, _)| name.into()));
        let mut open_file = None;
        for name in names {
            for ignores_case in [false, true] {
                for folder in folders {
                    let found = match ignores_case {
                        false => as_written(folder, &name),
                        true => self.in_any_case(folder, &name),
                    };
                    match found {
                        Some(path) if is_open(&path) => open_file = Some(path),
                        Some(path) => return Some(path),
                        None => {}
                    }
                }
            }
        }
        open_file
    }

    fn in_any_case(&mut self, folder: &Path, name: &Path) -> Option<PathBuf> {
        let mut folder = folder.to_owned();
        for part in name.parent()? {
            let entry = self.listing(&folder).get(&part.to_str()?.to_lowercase()).cloned();
            folder.push(entry.as_deref().map_or(part, AsRef::as_ref));
        }
        let (listing, name) = (self.listing(&folder), name.file_name()?.to_str()?);
        EXTENSIONS
            .iter()
            .filter_map(|extension| listing.get(&format!("{name}{extension}").to_lowercase()))
            .map(|entry| folder.join(entry))
            .find(|path| path.is_file())
    }

    fn listing(&mut self, folder: &Path) -> &HashMap<String, String> {
        self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
            let mut names: Vec<_> =
                entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
            // The least of several is kept, so that the order of the listing does not matter.
            names.sort();
            names.into_iter().rev().map(|name| (name.to_lowercase(), name)).collect()
        })
    }
}

fn as_written(folder: &Path, name: &Path) -> Option<PathBuf> {
    let with = |extension| {
        let mut path = folder.join(name).into_os_string();
        path.push(extension);
        PathBuf::from(path)
    };
    EXTENSIONS.into_iter().map(with).find(|path| path.is_file())
}
