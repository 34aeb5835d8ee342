import { Plus, Search, Settings2 } from "lucide-react";
import icon from "../../../assets/icon.svg";
import { IconButton } from "../kit/Button";
import { showDialog } from "../kit/Dialog";
import { visible } from "../kit/visible";
import { useGateway } from "../shared/gateway/control";
import { DomainDialog } from "../shared/records/DomainDialog";
import { DomainMark } from "../shared/records/DomainMark";
import { navigate, useCurrentDomain, useLocation } from "../workspace/location";
import { useFederation } from "../workspace/store";
import { perform } from "./actions";
import { PLACE_IDS, PLACES } from "./places";

const MODIFIER = navigator.userAgent.includes("Mac OS") ? "⌘" : "Ctrl";

export function Sidebar() {
  const federation = useFederation();
  const place = useLocation((at) => at.place);
  const current = useCurrentDomain();
  const isServing = !!useGateway().answer?.url;
  const { byDomain } = PLACES[place];
  return (
    <nav className="sidebar" aria-label="Places">
      <button
        type="button"
        className="sidebar-item federation"
        title="Federation settings"
        onClick={() => perform("settings")}
      >
        <img src={icon} alt="" width={22} height={22} />
        <span className="clip grow">{federation.settings.name}</span>
        <Settings2 className="faint" />
      </button>
      <button type="button" className="sidebar-item find" onClick={() => perform("find")}>
        <Search />
        <span className="grow">Find</span>
        <kbd>{MODIFIER} K</kbd>
      </button>
      {PLACE_IDS.map((id) => {
        const { title, icon: Icon } = PLACES[id];
        return (
          <button
            type="button"
            className="sidebar-item"
            key={id}
            aria-current={id === place}
            onClick={() => navigate({ place: id })}
          >
            <Icon />
            {title}
            {id === "gateway" && isServing && (
              <span className="running-mark" role="img" aria-label="running" />
            )}
          </button>
        );
      })}
      <header className="row">
        <h2 className="grow">Domains</h2>
        <IconButton icon={Plus} label="Add a domain" onClick={() => showDialog(<DomainDialog />)} />
      </header>
      <div className="scroll">
        {federation.all("domain").map(({ id, name }) => (
          <button
            type="button"
            className="sidebar-item domain"
            key={id}
            aria-current={!!byDomain && id === current?.id}
            onClick={() => navigate({ domain: id, place: byDomain ? place : "domains" })}
          >
            <DomainMark id={id} />
            <span className="clip">{visible(name)}</span>
          </button>
        ))}
      </div>
    </nav>
  );
}
