/** A web process answers requests, and a worker publishes, delivers and fetches. With no role, one does both. */
export type Role = "web" | "worker";
