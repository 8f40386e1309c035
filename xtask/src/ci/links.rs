//! Every link in a Markdown file leads somewhere, and those of the manual do in the rustdoc too.

use std::path::{Component, Path, PathBuf};

use anyhow::{Result, ensure};
use pulldown_cmark::{BrokenLink, Event, LinkType, Options, Parser, Tag, TagEnd};

use crate::project::Project;

const RUSTDOC_LINKS: &str = "src/manual/links.md";
const RUSTDOC_PAGES: &str = "src/manual/mod.rs";

/// A file's text, or `None` if there is no such file. A folder has an empty text.
type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

pub fn check(project: &Project) -> Result<()> {
    let read = |path: &Path| {
        let path = Some(project.root.join(path)).filter(|path| path.exists())?;
        Some(std::fs::read_to_string(path).unwrap_or_default())
    };
    let is_page = |file: &PathBuf| {
        file.extension().is_some_and(|kind| kind == "md") && !file.starts_with("src")
    };
    let pages: Vec<PathBuf> = project.files()?.into_iter().filter(is_page).collect();
    let faults: Vec<String> = pages.iter().flat_map(|page| faults(page, &read)).collect();
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    println!("The links of {} pages work", pages.len());
    Ok(())
}

fn faults(page: &Path, read: Read<'_>) -> Vec<String> {
    let [text, rustdoc_links, rustdoc_pages] =
        [page, RUSTDOC_LINKS.as_ref(), RUSTDOC_PAGES.as_ref()]
            .map(|file| read(file).unwrap_or_default());
    let in_manual = page.strip_prefix("docs").ok();
    let mut faults = Vec::new();
    if in_manual.is_some_and(|name| !rustdoc_pages.contains(&format!("{name:?}"))) {
        faults.push(format!("list it in {RUSTDOC_PAGES}"));
    }
    let undefined = |link: BrokenLink<'_>| {
        let destination = format!("{}, which is not defined", link.reference);
        (link.link_type == LinkType::Reference).then(|| (destination.into(), "".into()))
    };
    for event in
        Parser::new_with_broken_link_callback(&text, Options::ENABLE_TABLES, Some(undefined))
    {
        let Event::Start(Tag::Link { dest_url, id, .. } | Tag::Image { dest_url, id, .. }) = event
        else {
            continue;
        };
        if dest_url.contains("://") {
            continue;
        }
        let (name, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
        let file = if name.is_empty() {
            page.to_owned()
        } else {
            beside(page, name)
        };
        let has_anchor =
            |text: String| anchor.is_empty() || anchors(&text).iter().any(|found| found == anchor);
        let definition = format!("[{id}]: {}", in_rustdoc(&file, anchor));
        if !read(&file).is_some_and(has_anchor) {
            faults.push(format!("nothing is at {dest_url}"));
        } else if in_manual.is_none() || name.is_empty() {
        } else if id.is_empty() {
            faults.push(format!(
                "make the link to {dest_url} a reference, as [text][label]"
            ));
        } else if !rustdoc_links.lines().any(|line| line == definition) {
            faults.push(format!("{RUSTDOC_LINKS} needs the line {definition}"));
        }
    }
    faults
        .iter()
        .map(|fault| format!("{}: {fault}", page.display()))
        .collect()
}

/// The file that `page` reaches by the relative path `name`.
fn beside(page: &Path, name: &str) -> PathBuf {
    let mut file = PathBuf::new();
    for part in page.with_file_name(name).components() {
        match part {
            Component::ParentDir => drop(file.pop()),
            _ => file.push(part),
        }
    }
    file
}

fn in_rustdoc(file: &Path, anchor: &str) -> String {
    let page = file
        .to_str()
        .and_then(|file| file.strip_prefix("docs/")?.strip_suffix(".md"));
    match page.map(|page| page.replace(['-', '/'], "_")) {
        Some(module) if anchor.is_empty() => format!("crate::manual::{module}"),
        Some(module) => format!("crate::manual::{module}#{anchor}"),
        None => "crate::manual#in-the-repository".to_owned(),
    }
}

/// The anchor of each heading, as GitHub and rustdoc both make it.
fn anchors(text: &str) -> Vec<String> {
    let (mut anchors, mut words) = (Vec::new(), String::new());
    for event in Parser::new(text) {
        match event {
            Event::Start(Tag::Heading { .. }) => words.clear(),
            Event::Text(text) | Event::Code(text) => words += &text,
            Event::End(TagEnd::Heading(_)) => {
                words.retain(|letter| letter.is_alphanumeric() || "-_ ".contains(letter));
                anchors.push(words.to_lowercase().replace(' ', "-"));
            }
            _ => {}
        }
    }
    anchors
}

#[test]
fn each_kind_of_broken_link_is_found() {
    let faults_of = |text: &str| {
        let read = |path: &Path| match path.to_str()? {
            "docs/a.md" => Some(text.to_owned()),
            "docs/b-c.md" => Some("# B\n## The `x` step".to_owned()),
            RUSTDOC_LINKS => Some("[b]: crate::manual::b_c#the-x-step".to_owned()),
            RUSTDOC_PAGES => Some("a: \"a.md\"".to_owned()),
            _ => None,
        };
        faults(Path::new("docs/a.md"), &read).concat()
    };
    assert_eq!(faults_of("[x][b]\n\n[b]: ../docs/b-c.md#the-x-step"), "");
    for (text, fault) in [
        ("[x](d.md)", "nothing is at d.md"),
        ("[x](#y)", "nothing is at #y"),
        ("[x][b]", "not defined"),
        ("[x](b-c.md)", "a reference"),
        (
            "[x][b]\n\n[b]: b-c.md",
            "needs the line [b]: crate::manual::b_c",
        ),
    ] {
        assert!(faults_of(text).contains(fault), "{text}");
    }
}
