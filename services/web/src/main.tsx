import "@fontsource-variable/inter/wght.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/overlays.css";
import "./styles/records.css";
import "./styles/browse.css";
import "./styles/board.css";
import "./styles/plot.css";
import "./styles/pages.css";
import "./styles/design.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { createBrowserRouter } from "react-router";
import { RouterProvider } from "react-router/dom";
import { SignInPage } from "./account/sign-in-page.js";
import { AdminPage } from "./admin/admin-page.js";
import { cache } from "./api/cache.js";
import { BrowsePage } from "./browse/browse-page.js";
import { CompoundPage } from "./compound/compound-page.js";
import { NewCompoundPage } from "./design/new-compound-page.js";
import { ImportPage } from "./import/import-page.js";
import { Crash, Home, Shell } from "./shell/shell.js";

// The gateway serves the app at these paths alone: see its pages.ts.
const router = createBrowserRouter([
  { path: "/sign-in", Component: SignInPage, ErrorBoundary: Crash },
  {
    Component: Shell,
    ErrorBoundary: Crash,
    children: [
      { path: "/", Component: Home },
      { path: "/compounds", Component: BrowsePage },
      { path: "/compounds/find/:id", Component: CompoundPage },
      { path: "/new/compound", Component: NewCompoundPage },
      { path: "/import", Component: ImportPage },
      { path: "/admin/:section", Component: AdminPage },
    ],
  },
]);

createRoot(document.getElementById("root") as HTMLElement).render(
  <QueryClientProvider client={cache}>
    <RouterProvider router={router} />
  </QueryClientProvider>,
);
