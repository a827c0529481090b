//! Figures as the panels of one.

use rd_chart::Placement;

use super::{Draft, common_subject, looks, split_settings};
use crate::recipe::Title;

/// What the parts' titles have in common becomes the draft's, and the rest of each its heading.
/// `has_titles` is whether the style shows a title that was not asked for.
pub(crate) fn side_by_side(draft: &mut Draft, parts: Vec<(&str, Draft)>, has_titles: bool) {
    let titles: Vec<Title> = parts.iter().map(|(_, part)| part.title.clone()).collect();
    let subject = common_subject(titles.iter());
    let is_one_subject = !subject.is_empty() && titles.iter().all(|title| title.subject == subject);
    if is_one_subject {
        draft.title = Title::new(subject, split_settings(titles.iter()).0);
    }
    for (name, mut part) in parts {
        draft.adopt_results(name, &part);
        if part.legend == Placement::Outside {
            draft.legend = Placement::Outside;
        }
        draft.legend_columns = draft.legend_columns.or(part.legend_columns);
        draft.legend_order.append(&mut part.legend_order);
        let heading = part.chosen_title.take().unwrap_or_else(|| {
            if has_titles && !is_one_subject {
                return part.title.text();
            }
            let alike = titles.iter().filter(|title| title.subject == part.title.subject);
            split_settings([&part.title].into_iter().chain(alike)).1.swap_remove(0)
        });
        let (has_several, before) = (part.panels.len() > 1, draft.panels.len());
        for (index, mut panel) in part.panels.into_iter().enumerate() {
            // A whole title is too long to repeat over each panel of a part.
            let is_headed = is_one_subject || !has_titles || !has_several || index == 0;
            let words = [if is_headed { heading.as_str() } else { "" }, panel.panel.heading()];
            let words: Vec<&str> = words.into_iter().filter(|words| !words.is_empty()).collect();
            let heading = words.join(". ");
            panel.panel = panel.panel.headed(heading);
            if part.legend == Placement::Hidden {
                panel.change_layers(|layer| {
                    if layer.is_labelled_beside() { layer } else { layer.labelled("") }
                });
            }
            looks::follow(&draft.panels[..before], &mut panel);
            draft.panels.push(panel);
        }
    }
}
