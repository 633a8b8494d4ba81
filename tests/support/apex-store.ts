import { randomUUID } from "node:crypto";
import { preloadedContexts } from "@fedify/vocab-runtime";

/** As much of activitypub-express's store as following and receiving need, in memory. */
export function memoryStore() {
  const objects = new Map();
  const activities = new Map();
  const deliveries = [];
  const save = (into) => async (item) =>
    !into.has(item.id) && Boolean(into.set(item.id, structuredClone(item)));
  const stream = (id) => [...activities.values()].filter((item) => item._meta?.collection?.includes(id));

  return {
    generateId: randomUUID,
    // It would otherwise download every JSON-LD context.
    getContext: async (documentUrl) =>
      preloadedContexts[documentUrl] && {
        documentUrl,
        document: structuredClone(preloadedContexts[documentUrl]),
      },

    getObject: async (id) => structuredClone(objects.get(id)),
    saveObject: save(objects),
    async updateObject(object) {
      objects.set(object.id, structuredClone(object));
      return object;
    },

    getActivity: async (id) => structuredClone(activities.get(id)),
    saveActivity: save(activities),
    async updateActivityMeta({ id }, key, value, remove) {
      const activity = activities.get(id);
      const others = (activity._meta?.[key] ?? []).filter((item) => item !== value);
      activity._meta = { ...activity._meta, [key]: remove ? others : [...others, value] };
      return structuredClone(activity);
    },
    getStream: async (id) =>
      stream(id).map((activity) => structuredClone({ ...activity, actor: [objects.get(activity.actor[0])] })),
    getStreamCount: async (id) => stream(id).length,

    async deliveryEnqueue(actorId, body, addresses, signingKey) {
      for (const address of addresses) deliveries.push({ actorId, body, address, signingKey });
    },
    deliveryDequeue: async () => deliveries.shift(),
  };
}
