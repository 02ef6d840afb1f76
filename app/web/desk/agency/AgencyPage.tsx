import { links, useTitle } from "../core/address";
import { isAtLeast } from "../core/session";
import { Empty } from "../ui/parts";
import { AGENCY_PAGES } from "./pages";

export const offeredPages = () => AGENCY_PAGES.filter(({ role = "dispatcher" }) => isAtLeast(role));

/** The frame around the pages that set up the agency. Without a path, it shows the first. */
export function AgencyPage({ path, parts }: { path?: string; parts: string[] }) {
  const offered = offeredPages();
  const shown = path ? offered.find((page) => page.path === path) : offered[0];
  useTitle(shown?.title ?? "Agency");
  return (
    <div class="agency">
      <nav aria-label="Agency">
        {offered.map((page) => (
          <a key={page.path} href={links.agency(page.path)} aria-current={page === shown || undefined}>
            {page.title}
          </a>
        ))}
      </nav>
      {shown ? (
        <div class="page">
          <h1>{shown.title}</h1>
          <shown.Page parts={parts} />
        </div>
      ) : (
        <Empty title="There is no such page for your role" advice="An admin can change your role." />
      )}
    </div>
  );
}
