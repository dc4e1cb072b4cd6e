import { Key } from "../../chart/Legend";
import { useQuery } from "../../host/query";
import type { Settings } from "../settings";
import { discPath, type Layer } from "./layer";

const FEW_DISCS = 40;

/** The discs' union is shaded evenly, under the outline of each. */
export function useGershgorin({ discs: by }: Settings): Layer {
  const { reply, failure, pending } = useQuery("gershgorin", by && { by });
  if (!reply) return { pending, keys: failure?.message };
  const { discs, merged } = reply;
  const name = discs.length > FEW_DISCS ? "discs many" : "discs";
  return {
    extent: discs,
    pending,
    regions: (frame) => <path class={name} d={discPath(discs, frame)} />,
    keys: (
      <Key shape="ring" colour="--series-4">
        Gershgorin discs of the {by === "rows" ? "rows" : "columns"}
        {merged && ", close ones merged"}
      </Key>
    ),
  };
}
