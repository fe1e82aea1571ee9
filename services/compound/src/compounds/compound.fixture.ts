export const created = (more = {}) => ({
  type: "CompoundCreated",
  ...{ projectId: 1, parentId: null, authorId: 2, statusId: 1, private: false, source: "CCO" },
  ...{ virtualId: "V-1", substanceId: null, sourceSystem: null, externalId: "a" },
  ...more,
});

export const data = (values) => Object.entries(values).map(([name, value]) => ({ name, value }));
