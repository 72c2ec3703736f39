/** How a running application is sent to another route: through the browser's history, or by a click on a link. */
export type Way = 'history' | 'link';

/** A page was reached inside the application that another page had started. */
export interface Move {
  by: Way;
  from: string;
  /** The application showed the same as before, or would have loaded a new document. */
  ignored?: boolean;
}

/** What a visit is to do about the page's application. It is always left running for the tab's next visit. */
export interface AppOrder {
  /** The hash of the URL's document. A running application can show only the URLs whose document it came from. */
  shell: string;
  /** Move there, if the tab runs that application. Otherwise the page is loaded. */
  by?: Way;
  /** Load this page first, and follow its own link. Without such a link, there is no visit. */
  from?: string;
}
