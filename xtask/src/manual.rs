//! The documents that go into the archive, and the check that their links lead somewhere.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::workspace::copy_into;

const DOCUMENTS: [&str; 7] = [
    "LICENSE-MIT",
    "LICENSE-APACHE",
    "README.md",
    "docs",
    "assets/heads/README.md",
    "assets/fonts/README.md",
    "assets/fonts/OFL.txt",
];

/// Copies the documents of the checkout at `root` to the same places in `folder`.
pub(crate) fn copy(root: &Path, folder: &Path) -> Result<()> {
    for document in DOCUMENTS.map(Path::new) {
        copy_into(&root.join(document), &folder.join(document.parent().unwrap_or(document)))?;
    }
    Ok(())
}

/// Fails with every link and picture under `root` whose file or heading is not there. Addresses on
/// the web are not fetched.
pub(crate) fn check_links(root: &Path) -> Result<()> {
    let dead = dead_links(root)?;
    ensure!(dead.is_empty(), "these links lead nowhere:\n{}", dead.join("\n"));
    Ok(())
}

fn dead_links(root: &Path) -> Result<Vec<String>> {
    let root = root.canonicalize()?;
    let mut pages = BTreeMap::new();
    read_pages(&root, &mut pages)?;
    ensure!(!pages.is_empty(), "there are no pages in {}", root.display());

    let leads_somewhere = |from: &Path, link: &str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { from.to_owned() } else { from.with_file_name(file) };
        let Ok(target) = target.canonicalize() else { return false };
        let has_anchor = |page: &Page| page.anchors.contains(anchor);
        target.starts_with(&root)
            && (anchor.is_empty() || pages.get(&target).is_some_and(has_anchor))
    };
    let mut dead = Vec::new();
    for (path, page) in &pages {
        let name = path.strip_prefix(&root)?.display();
        let local = page.links.iter().filter(|link| !link.contains("://"));
        let lost = local.filter(|link| !leads_somewhere(path, link));
        dead.extend(lost.map(|link| format!("{name}: {link}")));
    }
    Ok(dead)
}

fn read_pages(folder: &Path, pages: &mut BTreeMap<PathBuf, Page>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            read_pages(&path, pages)?;
        } else if path.extension().is_some_and(|extension| extension == "md") {
            let text = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
            pages.insert(path, Page::parse(&text));
        }
    }
    Ok(())
}

#[derive(Default)]
struct Page {
    links: Vec<String>,
    anchors: BTreeSet<String>,
}

impl Page {
    fn parse(markdown: &str) -> Self {
        let (mut page, mut text) = (Self::default(), String::new());
        for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Start(Tag::Heading { .. }) => text.clear(),
                Event::Text(words) | Event::Code(words) => text += &words,
                Event::End(TagEnd::Heading(_)) => page.add_heading(&text),
                _ => {}
            }
        }
        page
    }

    /// Names its anchor as GitHub does: in lower case, with hyphens for spaces, no other
    /// punctuation, and a number if the name is taken.
    fn add_heading(&mut self, heading: &str) {
        let mut name = heading.to_lowercase().replace(' ', "-");
        name.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
        let (mut anchor, mut repeats) = (name.clone(), 0);
        while !self.anchors.insert(anchor) {
            repeats += 1;
            anchor = format!("{name}-{repeats}");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The archive holds a part of the checkout, so what holds there holds in both.
    #[test]
    fn every_link_of_the_manual_leads_somewhere_in_the_archive() -> Result<()> {
        let archive = tempfile::tempdir()?;
        copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), archive.path())?;
        check_links(archive.path())
    }

    #[test]
    fn a_missing_page_picture_or_heading_is_named() -> Result<()> {
        let folder = tempfile::tempdir()?;
        let page = "# Crossing ±180°\n## `pinna render`\n## Limits\n## Limits\n\n\
            [a](#crossing-180) [b](page.md#pinna-render) [c](#limits-1) [d](https://example.org)\n\
            `[e](code.md)` [f](gone.md) ![g](gone.png) [h](#limits-2) [outside\nthe folder](..)";
        fs::write(folder.path().join("page.md"), page)?;
        let expected = ["gone.md", "gone.png", "#limits-2", ".."];
        assert_eq!(dead_links(folder.path())?, expected.map(|link| format!("page.md: {link}")));
        Ok(())
    }
}
